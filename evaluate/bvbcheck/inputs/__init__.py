"""Users' files, in any format and spelling, read into `Events` and `Facts`."""
