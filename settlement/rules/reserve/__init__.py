"""余力の運用規程: reserve capacity that the operator uses after gate closure. Its articles are cited as 余力39(1)."""
