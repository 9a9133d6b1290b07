"""One function's circuit and its states, handed on for a diagram."""
