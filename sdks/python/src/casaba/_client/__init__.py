"""The client: connections, retries and verbs."""
