"""The worker: its session with a server, its slots, and what handlers see."""
