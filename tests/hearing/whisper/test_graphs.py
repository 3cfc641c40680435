import numpy as np

from speakcall.hearing.opening import choose_model
from speakcall.hearing.whisper.graphs import _Graph
from speakcall.hearing.whisper.weights import Weights
from speakcall.settings import Settings


def test_an_eight_bit_product_does_not_overflow_on_this_processor():
    weights = Weights(choose_model(Settings(engine="whisper")).path / "model.bin")
    graph, name = _Graph(weights), "encoder/layer_3/ffn/linear_0"
    graph.outputs.append(graph.product(graph.input("x", 2), name))
    values, scale = weights.quantised(f"{name}/weight")
    x = np.sign(values[:16], dtype=np.float32)
    exact = x @ (values / scale[:, None]).T
    (product,) = graph.session().run(None, {"x": x})
    assert np.linalg.norm(product - exact) < 0.01 * np.linalg.norm(exact)
