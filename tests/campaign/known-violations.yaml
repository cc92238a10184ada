# What the campaign's hours and the search's slice in hours.test.ts are known to find, as "checker rule in MODE".
# The test fails for a violation that is not listed, and for a listed one that no longer occurs.
zbms: []
etcs: []
scmt: []
ssc: []
