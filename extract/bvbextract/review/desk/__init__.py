"""The review desk, --serve: server -> guard -> views -> shelf (the library) and tray (the inbox)."""
