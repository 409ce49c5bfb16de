"""What the keys do, as functions of the application that may ask through dialogs."""
