"""An assessment as text, annotations, a report or a SISTEMA project. Nothing is calculated here."""
