"""Turn Whisper's Hugging Face checkpoint into an 8-bit CTranslate2 model, without PyTorch."""

import json
import shutil
from pathlib import Path
from typing import Any

import numpy as np
from ctranslate2.specs import WhisperSpec
from numpy.typing import NDArray
from safetensors import SafetensorError, safe_open

from speakcall.errors import SpeakcallError
from speakcall.models.quantising import quantised


def convert(source: Path, target: Path) -> None:
    """Write model.bin, config.json, vocabulary.json and tokenizer.json into `target`.

    `source` holds model.safetensors, config.json, generation_config.json and tokenizer.json.
    """
    try:
        spec = _specification(source)
    except (SafetensorError, KeyError, TypeError, ValueError):
        raise SpeakcallError(
            f"„{source}“ enthält kein lesbares Whisper-Modell. Bitte das Modell neu laden.",
            code="bad-model",
        ) from None
    target.mkdir(parents=True, exist_ok=True)
    spec.save(str(target))
    shutil.copyfile(source / "tokenizer.json", target / "tokenizer.json")


def _specification(source: Path) -> Any:
    config, generation, tokenizer = (
        json.loads((source / f"{name}.json").read_bytes())
        for name in ("config", "generation_config", "tokenizer")
    )
    spec = WhisperSpec(
        config["encoder_layers"],
        config["encoder_attention_heads"],
        config["decoder_layers"],
        config["decoder_attention_heads"],
    )
    _Checkpoint(source / "model.safetensors").fill(spec)
    spec.config.suppress_ids = generation["suppress_tokens"]
    spec.config.suppress_ids_begin = generation["begin_suppress_tokens"]
    spec.config.alignment_heads = generation["alignment_heads"]
    spec.config.lang_ids = sorted(generation["lang_to_id"].values())
    spec.register_vocabulary(_vocabulary(tokenizer, config["vocab_size"]))
    spec.validate()
    # The weights are 8-bit already; this only stores the tied embeddings once.
    spec.optimize()
    return spec


def _vocabulary(tokenizer: dict[str, Any], size: int) -> list[str]:
    ids = tokenizer["model"]["vocab"] | {t["content"]: t["id"] for t in tokenizer["added_tokens"]}
    tokens: list[str] = sorted(ids, key=ids.__getitem__)
    # Older tokenizer files leave the time stamps out.
    return tokens + [f"<|{step * 0.02:.2f}|>" for step in range(size - len(tokens))]


class _Checkpoint:
    """Reads one tensor at a time, so that the 32-bit model is never in memory as a whole."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def fill(self, spec: Any) -> None:
        encoder, decoder = spec.encoder, spec.decoder
        # The largest tensor comes first, while little else is in memory.
        tied = quantised(self._tensor("decoder.embed_tokens.weight"))
        for part in (decoder.embeddings, decoder.projection):
            part.weight, part.weight_scale = tied
        self._plain(encoder.conv1, "encoder.conv1")
        self._plain(encoder.conv2, "encoder.conv2")
        for side, name in ((encoder, "encoder"), (decoder, "decoder")):
            side.position_encodings.encodings = self._tensor(f"{name}.embed_positions.weight")
            self._norm(side.layer_norm, f"{name}.layer_norm")
            for index, layer in enumerate(side.layer):
                self._layer(layer, f"{name}.layers.{index}", crossed=side is decoder)

    def _layer(self, layer: Any, name: str, *, crossed: bool) -> None:
        self._attention(layer.self_attention, f"{name}.self_attn", ("q", "k", "v"))
        if crossed:
            self._attention(layer.attention, f"{name}.encoder_attn", ("q",), ("k", "v"))
        self._norm(layer.ffn.layer_norm, f"{name}.final_layer_norm")
        self._linear(layer.ffn.linear_0, f"{name}.fc1")
        self._linear(layer.ffn.linear_1, f"{name}.fc2")

    def _attention(self, spec: Any, name: str, *fused: tuple[str, ...]) -> None:
        self._norm(spec.layer_norm, f"{name}_layer_norm")
        for linear, parts in zip(spec.linear, (*fused, ("out",)), strict=True):
            self._linear(linear, *(f"{name}.{part}_proj" for part in parts))

    def _linear(self, spec: Any, *names: str) -> None:
        weights = [self._tensor(f"{name}.weight") for name in names]
        spec.weight, spec.weight_scale = quantised(np.concatenate(weights))
        spec.bias = np.concatenate(
            [
                # Whisper's key projections have no bias.
                np.zeros(len(weight), np.float32)
                if name.endswith("k_proj")
                else self._tensor(f"{name}.bias")
                for name, weight in zip(names, weights, strict=True)
            ]
        )

    def _plain(self, spec: Any, name: str) -> None:
        spec.weight, spec.bias = self._tensor(f"{name}.weight"), self._tensor(f"{name}.bias")

    def _norm(self, spec: Any, name: str) -> None:
        spec.gamma, spec.beta = self._tensor(f"{name}.weight"), self._tensor(f"{name}.bias")

    def _tensor(self, name: str) -> NDArray[np.float32]:
        # Opened anew each time: the pages of a file that stays mapped count as our memory.
        with safe_open(self._path, framework="numpy") as file:
            return np.asarray(file.get_tensor(f"model.{name}"), np.float32)
