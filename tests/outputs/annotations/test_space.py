from sistema_bridge.outputs.annotations.space import Box, Space


def size(text):
    return 6 * len(text), 10


def test_a_label_keeps_away_from_a_neighbours_tag():
    """The gap between the neighbour's tag and our symbol would just hold the label."""
    space, symbol = Space(Box(0, 0, 400, 200), 1), Box(200, 95, 220, 105)
    neighbour = Box(100, 0, 136, 200)
    for taken in (neighbour, Box(200, 0, 400, 200)):
        space.take(taken)
    assert space.label("Q2", "SF1 ch 2", size, symbol)[1] == "Q2: SF1 ch 2"


def test_with_room_it_stands_at_its_symbol():
    space, symbol = Space(Box(0, 0, 400, 200), 1), Box(200, 95, 220, 105)
    space.take(Box(200, 0, 400, 200))
    place, wording = space.label("Q2", "SF1 ch 2", size, symbol)
    assert (wording, place.gap_to(symbol) <= 1) == ("SF1 ch 2", True)
