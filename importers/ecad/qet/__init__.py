"""QElectroTech projects."""
