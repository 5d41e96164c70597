from advisor.cli.options import Command

COMMANDS: dict[str, Command] = {}
