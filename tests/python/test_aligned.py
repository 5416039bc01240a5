"""Other data under a run, and sequences of maps."""

import pickle

import driftmap
import numpy as np
import pandas as pd
import pytest


def shifts(one, other):
    return np.linalg.norm(one - other, axis=1) / np.sqrt(one.var(axis=0).sum())


def windows(digits):
    return [digits[0][first : first + 400] for first in (0, 100, 200)], [{row + 100: row for row in range(300)}] * 2


def test_related_rows_keep_their_places(digits):
    slices, relations = windows(digits)
    model = driftmap.AlignedUMAP(random_state=0).fit(slices, relations=relations)
    for one, other in zip(model.embeddings_, model.embeddings_[1:], strict=False):
        assert np.median(shifts(one[100:], other[:300])) < 0.08
    assert np.isnan(model.moved_[1]).tolist() == [False] * 300 + [True] * 100


def test_an_update_is_the_fit_of_the_longer_sequence(digits):
    slices, relations = windows(digits)
    whole = driftmap.AlignedUMAP(random_state=0, n_neighbors=[15, 15, 20]).fit_transform(slices, relations=relations)
    begun = driftmap.AlignedUMAP(random_state=0).fit(slices[:2], relations=relations[:1])
    unpickled = pickle.loads(pickle.dumps(begun))
    with pytest.raises(ValueError, match="relations has 400: 0"):
        begun.update(slices[2], relations={400: 0})
    np.testing.assert_array_equal(begun.update(slices[2], relations=relations[1], n_neighbors=20).embeddings_, whole)
    unpickled.update(slices[2], relations=relations[1], n_neighbors=20)
    assert np.median(shifts(whole[2], unpickled.embeddings_[2])) < 0.01


def test_frames_are_matched_by_their_index(digits):
    frame = pd.DataFrame(digits[0][:300], [f"image {row}" for row in range(300)])
    run = driftmap.Run(frame).finish()
    before = run.layout
    assert run.moved is None
    for wrong, cause in ((frame.iloc[[0, 0, 1, 2]], "repeats"), (frame.rename(index=str.upper), "no ids in common")):
        with pytest.raises(ValueError, match=cause):
            run.change(data=wrong)
    with pytest.raises(ValueError, match="cannot be matched by their order"):
        run.change(data=digits[0][:200])
    np.testing.assert_array_equal(run.change(data=frame.iloc[::-1]).finish().layout, before[::-1])
    assert run.moved.max() == 0


def test_a_view_keeps_its_selection_and_colors_by_what_moved(digits):
    shown = driftmap.view(digits[0][:300], scale="none").wait()
    shown.selection = [10, 120]
    expected = shown.run.change(data=digits[0][100:350, :40], relations={row + 100: row for row in range(200)}).finish()
    shown.change(data=digits[0][100:350, :40], relations={row + 100: row for row in range(200)})
    np.testing.assert_array_equal(shown.wait().layout, expected.layout)
    assert shown.selection.tolist() == [20] and shown.widget.color_by == "moved"
