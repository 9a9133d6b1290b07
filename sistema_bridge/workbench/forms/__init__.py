"""Each kind of answer as a form. `catalogue` names them all."""
