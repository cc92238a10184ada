# What the campaign's hours and the search's slice in hours.test.ts are known to find, as "checker rule in MODE".
# The test fails for a violation that is not listed, and for a listed one that no longer occurs.
zbms:
  - duty radio-fault in FS
etcs:
  - duty emergency-stop in FS
scmt:
  - duty radio-fault in FS
ssc:
  - duty radio-fault in FS
