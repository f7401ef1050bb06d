"""The ground floor: settings, the command, accounts and jobs."""

__version__ = "0.2.0"
