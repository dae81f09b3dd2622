"""Casaba behind Django's Tasks API: a backend, and the command `casaba_worker`."""
