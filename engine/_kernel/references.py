"""Passing a bundle of arrays by its address.

numba passes a named tuple field by field, seven machine words for each array. With a hundred arrays in every call,
the kernel would take minutes to compile. An entry therefore puts its bundles on the stack once, and what it calls
reads their fields through a pointer. A bundle never changes, and no array in it is indexed from its end: the compiler
is told both, which makes the search a third quicker.
"""

import operator
from typing import Any, TypeVar

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, lower_builtin, lower_getattr_generic, models, register_model, type_callable
from numba.np.arrayobj import load_item, store_item

_Bundle = TypeVar("_Bundle")


def by_reference(bundle: _Bundle) -> _Bundle:
    """The result lives only as long as the function that asked for it. In plain Python it is the bundle itself."""
    return bundle


class _Reference(types.Type):  # type: ignore[misc]
    def __init__(self, bundle: Any) -> None:
        self.bundle = bundle
        super().__init__(f"Reference({bundle.instance_class.__name__})")

    def field(self, name: str) -> Any:
        field = self.bundle[self.bundle.fields.index(name)]
        if isinstance(field, types.Array) and field.ndim == 1:
            return _Row(field.dtype, 1, field.layout, name=f"Row({field})")
        return _Reference(field) if isinstance(field, types.BaseNamedTuple) else field


class _Row(types.Array):  # type: ignore[misc]
    """An array for which a negative index is a mistake."""

    @property
    def key(self) -> Any:
        return (*super().key, _Row)


class _Pointer(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: _Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.bundle).get_value_type().as_pointer())


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return reference.field(name) if name in reference.bundle.fields else None


def _read_field(_context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, reference.bundle.fields.index(name))
    if isinstance(reference.field(name), _Reference):
        return address
    # Or else the field would be read anew after every write to any array.
    value = builder.load(address)
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def _address_in_row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    (kind, index_kind), (row, index) = signature.args[:2], arguments[:2]
    row, index = context.make_array(kind)(context, builder, row), context.cast(builder, index, index_kind, types.intp)
    return cgutils.get_item_pointer(context, builder, kind, row, [index], boundscheck=context.enable_boundscheck)


def _read_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return load_item(context, builder, signature.args[0], _address_in_row(context, builder, signature, arguments))


def _write_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    value = context.cast(builder, arguments[2], signature.args[2], signature.args[0].dtype)
    store_item(context, builder, signature.args[0], value, _address_in_row(context, builder, signature, arguments))
    return context.get_dummy_value()


def _put_on_stack(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    """An empty piece of assembly hides where the pointer comes from, so that no read moves ahead of this write."""
    pointer = cgutils.alloca_once_value(builder, arguments[0])
    return builder.asm(ir.FunctionType(pointer.type, [pointer.type]), "", "=r,0,~{memory}", [pointer], True)


def _reference_to(bundle: Any) -> _Reference:
    return _Reference(bundle)


register_model(_Reference)(_Pointer)
register_model(_Row)(models.ArrayModel)
lower_builtin(operator.getitem, _Row, types.Integer)(_read_item)
lower_builtin(operator.setitem, _Row, types.Integer, types.Any)(_write_item)
infer_getattr(_Fields)
lower_getattr_generic(_Reference)(_read_field)
# Not an overload with inline="always": numba would then drop stores through a reference as dead code.
type_callable(by_reference)(lambda _: _reference_to)
lower_builtin(by_reference, types.BaseNamedTuple)(_put_on_stack)
