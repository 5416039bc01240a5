import numpy as np
import pytest
from sklearn.datasets import load_digits


@pytest.fixture(scope="session")
def digits():
    X, y = load_digits(return_X_y=True)
    X = np.ascontiguousarray(X[:700], np.float32)
    X.flags.writeable = False
    return X, y[:700]


@pytest.fixture(scope="session")
def accuracy():
    from sklearn.model_selection import cross_val_score
    from sklearn.neighbors import KNeighborsClassifier

    return lambda layout, y: cross_val_score(KNeighborsClassifier(), layout, y, cv=3).mean()
