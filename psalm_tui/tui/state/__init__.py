"""What the screens show and change. Nothing here knows of Textual."""
