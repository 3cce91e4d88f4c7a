"""What a dialog hands to the program: the user's layers as files, and a scenario."""
