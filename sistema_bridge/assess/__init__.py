"""Project file, database, circuit and core to an `Assessment`."""
