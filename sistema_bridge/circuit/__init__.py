"""From a netlist to safety functions, channels and findings, by simulating demands and faults."""
