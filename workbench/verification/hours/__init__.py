"""Rules for plans with exact times: hours, teams and progress."""
