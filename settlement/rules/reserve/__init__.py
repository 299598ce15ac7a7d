"""Reserve capacity that the operator uses after gate closure. 余力の運用規程 is cited as 運用規程39(1)."""
