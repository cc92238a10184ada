# The places whose removal cannot change what the train does, each with its reason. See docs/campaign.md.
