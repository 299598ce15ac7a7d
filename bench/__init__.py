"""The benchmark behind bin/bench. It is not part of the package."""
