"""An assessment written back onto the drawing. Writers draw; they calculate nothing."""
