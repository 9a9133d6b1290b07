"""A SISTEMA project as a project of ours."""
