"""The rules and terms as a whole-number programme, solved by CP-SAT."""
