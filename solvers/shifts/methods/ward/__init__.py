"""The methods' forms for instances with working-time rules, requests, cover or fairness."""
