# Any canceller of the mother with any detector of the fetus; see docs/stages.md.
name: stages
canceller: proposed  # The name of a method, such as ts_c or varanini, or FILE.py:NAME.
detector: paper  # paper, varanini, power_mf, matched, or FILE.py:NAME.
