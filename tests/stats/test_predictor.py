"""The first look at one column."""

import slrteach as slr

from support.cases import TOLUCA


class TestStemAndLeaf:
    def test_toluca_has_a_stem_for_each_ten_and_a_leaf_for_each_lot(self):
        lots = slr.load("toluca")["lot_size"].value_counts().sort_index()
        assert slr.stem_and_leaf(TOLUCA).lines == [(str(size // 10), "0" * count) for size, count in lots.items()]

    def test_negative_values_have_a_stem_of_minus_zero(self):
        assert repr(slr.stem_and_leaf([-1.2, -0.3, 0.4, 1.5])) == "-1 | 2\n-0 | 3\n 0 | 4\n 1 | 5\nKey: 1 | 5 means 1.5"
