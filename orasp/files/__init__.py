"""Reading and writing tables. All guessing about a user's file happens here."""
