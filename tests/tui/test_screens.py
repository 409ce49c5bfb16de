"""Going from screen to screen, and what any screen must stand."""

import psalm_tui as psalm
from tests.support import example, four_bar
from tests.tui.user import ENDLESS


def picked_out(user):
    segments = [each for strip in user.strips[2:] for each in strip if each.style]
    return "".join(each.text for each in segments if each.style.reverse or each.style.underline)


def test_from_a_template_to_a_saved_synthesis_and_back(start, tmp_path):
    user = start()
    user.run(user.pilot.press("enter", "right", "1", "2", "o", "enter"))
    user.sees("** '12o' is not a number. Did you mean 120?")
    user.press("up", "up", "escape", "r").sees("1 fault to mend")
    user.press("120", "enter", "r").sees("crank-rocker")
    user.press("escape", "v", "60 200", "enter", "right", "v", "enter")
    user.press("k", "positions", "enter", "0 90 180", "enter", "k", "target path", "enter")
    user.paste("x\ty\r\n30\t85\r\n20\t110\r\n-20\t75\r\n").sees("TARGET PATH now has 3 rows")
    user.press("k", "synth", "enter", "t", "ctrl+end").paste(ENDLESS)
    user.press("escape", "r").sees("Best objective so far")
    user.press("escape", "d").sees("transmission")  # the screen is live while the search runs
    assert user.opened.is_running
    user.press("c").sees("the best so far is kept")
    user.press("a", "s", "mine", "enter").sees("Saved mine.psalm")
    found = user.result.steps[-1]
    assert user.result.interrupted
    assert found["objective"] < found["initial_objective"]
    assert psalm.load(tmp_path / "mine.psalm").text == found.deck.text
    assert start().sees("RECENT").press("end", "enter").sees("FORM mine.psalm").deck.text == found.deck.text


def test_a_deck_named_on_the_command_line_is_run_and_its_report_shown(start):
    user = start(example("four-bar")).sees("The run is done").press("l").sees("Swing of ROCKER")
    assert user.press("q").app.is_leaving


def test_markup_and_control_codes_are_shown_as_text(start, tmp_path):
    text = four_bar(more="TITLE [bold]x[/ [DEG]\nPOINTS [red] COUPLER B 50 30\n# \x1b[31m")
    user = start(text, tmp_path / "[i]y[\x1b[31m.psalm").sees("[bold]x[/ [DEG]").sees("[i]y[?[31m.psalm")
    for keys in (["d"], ["escape", "t"], ["escape", "l", "j"]):
        assert "\x1b" not in user.press(*keys).sees("[red]").screen


def test_an_ascii_screen_is_seven_bit_even_with_foreign_names(start):
    user = start(four_bar(more="TITLE Kurbel f\u00fcr \u6a5f\u69cb"), size=(130, 40), ascii_only=True)
    for keys in ([], ["t"]):
        assert user.press(*keys).sees("Kurbel fur ????").screen.isascii()
        assert {len(strip.text) for strip in user.strips} == {130}
    assert user.press("escape", ":").sees("Leave the program").screen.isascii()


def test_the_form_beneath_a_prompt_shows_what_was_typed_ahead(start):
    assert "[47 " in start().press("1").press("47", "enter", "v").sees("varies between").screen


def test_the_text_opens_at_the_forms_cursor_with_the_lines_above_it_in_view(start):
    user = start().press("1", "t").sees("Line 4.")
    assert "TITLE" in user.screen


def test_the_cursor_of_a_list_and_of_the_palette_shows_without_colour(start):
    user = start()
    for keys, text in (([], "Four-bar"), (["1", ":", "flip"], "Flip")):
        user.press(*keys).until(lambda text=text: text in picked_out(user))


def test_escape_and_the_next_key_are_two_keys_even_when_they_arrive_together(start):
    assert not start().press("1", "t", "alt+d").sees("DRAWING").opened.is_unsaved


def test_the_animation_moves_the_input_and_the_screen_follows_a_resize(start):
    user = start().press("1", " ").sees("DRAWING")
    first = user.opened.view.input
    user.until(lambda: user.opened.view.input != first).press(" ", "escape")
    assert "input " not in user.screen
    assert "LENGTHS" in user.resize(130, 30).sees("input ").screen
