"""How each kind of value is read and compared: a file or a folder a kind. docs/answer-kinds.md gives the rules."""
