from tests.matching.fleets import matcher, named


def test_neighbours_differ_in_one_number_and_need_not_be_listed():
    name = named("HE", "Florian Baunatal 1-46-1")
    neighbours = matcher().neighbours(name)
    for other in (candidate.callsign for candidate in neighbours):
        assert sum(a != b for a, b in zip(name.numbers, other.numbers, strict=True)) == 1
    listed = {str(candidate.callsign): candidate.unit is not None for candidate in neighbours}
    assert listed["Florian Baunatal 1-64-1"]
    assert not listed["Florian Baunatal 1-46-2"]
