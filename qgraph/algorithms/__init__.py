"""Problems, their plans and their decoders. Nothing here reads files or runs circuits."""
