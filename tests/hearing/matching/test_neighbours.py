from tests.hearing.matching.fleets import matcher, named


def test_nearby_units_are_listed_and_nearest_first():
    mention = matcher().match("Florian Baunertal 1-46-2").subject
    nearby = matcher().nearby(mention, 3)
    assert str(nearby[0].callsign) == "Florian Baunatal 1-46-1"
    assert [candidate.unit is not None for candidate in nearby] == [True] * 3


def test_neighbours_differ_in_one_number_and_need_not_be_listed():
    name = named("HE", "Florian Baunatal 1-46-1")
    neighbours = matcher().neighbours(name)
    for other in (candidate.callsign for candidate in neighbours):
        assert sum(a != b for a, b in zip(name.numbers, other.numbers, strict=True)) == 1
    listed = {str(candidate.callsign): candidate.unit is not None for candidate in neighbours}
    assert listed["Florian Baunatal 1-64-1"]
    assert not listed["Florian Baunatal 1-46-2"]


def test_a_name_beyond_reading_still_resembles_its_unit():
    garbled = "Flur ja Baunertal, Heinz, Neun Zehen, Eins"
    assert matcher().match(garbled).status == "none"
    (_, nearest), *_ = matcher().resembling(garbled)
    assert str(nearest.callsign) == "Florian Baunatal 1-19-1"
