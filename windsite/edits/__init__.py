"""What every save shares: it changes only what its sender changed, happens once, and says so if it fails."""
