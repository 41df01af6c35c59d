"""Problems of known families."""
