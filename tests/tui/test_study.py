from tests.support import example, four_bar


def drawing(user):
    return [line[52:] for line in user.screen.split("\n")[2:17]]


def test_the_cursor_of_the_table_moves_the_drawing_and_a_adopts_its_design(start):
    user = start(example("study")).press("r").wait().press("j", "designs", "enter")
    assert "LENGTH A B = 40 mm" in user.words
    before = drawing(user)
    assert "LENGTH A B = 44 mm" in user.press("down").words
    assert drawing(user) != before
    assert "breaks TRANSMISSION >= 30" in user.press("down", "down", "down").words
    assert "Adopted LENGTH A B = 56 mm" in user.press("a").words
    assert user.deck.dimension("LENGTH A B") == 56
    assert user.press("l", "up", "a").deck.dimension("LENGTH A B") == 52
    assert user.press("u", "u").deck.dimension("LENGTH A B") == 40


def test_a_plot_shares_the_cursor_of_the_table(start):
    user = start(example("study")).press("r").wait().press("j", "designs", "enter", "down", "right", "up")
    assert "LENGTH A B = 48 mm: SWING ROCKER" in user.words


def test_the_arrows_move_over_a_map_and_tab_leaves_it(start):
    user = start(example("study-map")).press("r").wait().press("right")
    before = drawing(user)
    assert "LENGTH B C = 94 mm, LENGTH C D = 80 mm: DEFECT" in user.press("right", "right", "pageup", "down").words
    assert drawing(user) != before
    assert "LENGTH B C = 94 mm, LENGTH C D = 80 mm: SWING ROCKER" in user.press("tab").words
    assert "OA" in user.screen
    assert "OA" not in user.press("d", "shift+tab").screen
    user.press("a")
    assert [user.deck.dimension(name) for name in ("LENGTH B C", "LENGTH C D")] == [94, 80]


def test_a_design_that_cannot_be_built_is_not_adopted(start):
    study = "TIE LENGTH B C = 2 LENGTH B P\nSTUDY\n LENGTH B P 10 60\n LENGTH C P 75 80"
    text = four_bar(more=f"POINTS P COUPLER B 60 30\n{study}")
    user = start(text).press("r").wait().press("j", "designs", "enter", "home")
    assert "does not assemble" in user.words
    assert "make no triangle" in user.press("a").words
    assert user.deck.text == text


def test_a_study_can_be_typed_into_the_form(start):
    user = start(four_bar()).press("k", "study", "enter", "enter").type("A B 30 TO 40 BY 5").press("enter")
    assert user.cells("STUDY") == [["LENGTH", "A", "B", "30", "TO", "40", "BY", "5"]]
    assert user.press("escape", "r").wait().result.steps[-1].values.tolist() == [30, 35, 40]
