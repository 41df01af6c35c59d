"""What a solver gives back: printed models, and the files of a proof."""
