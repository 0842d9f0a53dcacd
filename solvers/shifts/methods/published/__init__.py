"""The published greedy start, and evolutionary ruin with stochastic recreation."""
