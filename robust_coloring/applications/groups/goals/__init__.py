"""What a plan is asked for. Each goal states its terms, recounts them, and says in a line how a plan fares."""
