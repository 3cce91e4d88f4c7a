"""The Rahyab panel, from which a dispatcher changes the current plan."""
