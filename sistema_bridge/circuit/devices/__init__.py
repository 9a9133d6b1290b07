"""What each device is: its kind, contacts and coil, and the evidence for them."""
