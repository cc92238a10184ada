# What the campaign's hours and the search's slice in hours.test.ts are known to find, as "checker rule in MODE".
# The test fails for a violation that is not listed, and for a listed one that no longer occurs.
zbms:
  - careful-driver ceiling-speed in FS
  - careful-driver ceiling-speed in UN
  - position ahead in SR
  - protection overspeed in FS
etcs: []
scmt: []
ssc:
  - position ahead in FS
