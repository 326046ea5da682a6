"""The named rules, the engine that applies them, and the derivations that it records."""
