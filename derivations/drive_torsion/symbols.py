from chainsym import Paper

paper = Paper("drive_torsion", "Torsional vibration of a milling machine's drive")
