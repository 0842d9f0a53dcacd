"""Kits: the named tuples that kernels take, passed by reference.

Numba would spell out each array of a tuple as seven arguments, in every call. That code is slow
both to compile and to run. In a kernel, a kit's fields are read by name only.
"""

import hashlib
from collections.abc import Callable, Iterable
from typing import Any

import numba
from numba import extending
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate


class Kit(numba.types.Type):  # type: ignore[misc]
    """The address of a tuple's fields, which lie on the stack of the kernel's Python wrapper."""

    def __init__(self, title: str, fields: dict[str, Any]) -> None:
        self.fields = fields
        digest = hashlib.sha256(str(fields).encode()).hexdigest()[:16]
        super().__init__(f"{title}_{digest}")


def declare_kits(function: Callable[..., Any]) -> None:
    """Make kits of the named tuples among a function's parameters, and of those inside them."""
    _declare(function.__annotations__.values())


def _declare(annotations: Iterable[Any]) -> None:
    for annotation in annotations:
        if hasattr(annotation, "_fields"):
            extending.typeof_impl.register(annotation)(_type_of)
            _declare(annotation.__annotations__.values())


def _type_of(value: Any, context: Any) -> Kit:
    fields = {name: extending.typeof_impl(part, context) for name, part in value._asdict().items()}
    return Kit(type(value).__name__, fields)


class _Model(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, models: Any, kit: Kit) -> None:
        layout = models.lookup(numba.types.Tuple(list(kit.fields.values()))).get_value_type()
        super().__init__(models, kit, layout.as_pointer())


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Kit

    def generic_resolve(self, kit: Kit, name: str) -> Any:
        return kit.fields.get(name)


def _read_field(context: Any, builder: Any, kit: Kit, address: Any, name: str) -> Any:
    place = cgutils.gep_inbounds(builder, address, 0, list(kit.fields).index(name))
    field = builder.load(place)
    # No write to an array can change it, so it need not be read again in a loop.
    field.set_metadata("invariant.load", builder.module.add_metadata([]))
    return field


def _unbox(kit: Kit, source: Any, call: Any) -> Any:
    whole = call.unbox(numba.types.Tuple(list(kit.fields.values())), source)
    address = cgutils.alloca_once_value(call.builder, whole.value)
    return extending.NativeValue(address, whole.is_error, whole.cleanup)


extending.register_model(Kit)(_Model)
extending.infer_getattr(_Fields)
extending.lower_getattr_generic(Kit)(_read_field)
extending.unbox(Kit)(_unbox)
