"""Passing a bundle of arrays by its address.

numba passes a named tuple field by field, seven machine words for each array. With a hundred arrays in every call,
the kernel would take minutes to compile. An entry therefore puts its bundles on the stack once, and what it calls
reads their fields through a pointer.
"""

from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, lower_builtin, lower_getattr_generic, models, register_model, type_callable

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
        return _Reference(field) if isinstance(field, types.BaseNamedTuple) else field


class _Pointer(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: _Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.bundle).get_value_type().as_pointer())


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return reference.field(name) if name in reference.bundle.fields else None


def _read_field(_context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, reference.bundle.fields.index(name))
    return address if isinstance(reference.field(name), _Reference) else builder.load(address)


def _put_on_stack(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    return cgutils.alloca_once_value(builder, arguments[0])


def _reference_to(bundle: Any) -> _Reference:
    return _Reference(bundle)


register_model(_Reference)(_Pointer)
infer_getattr(_Fields)
lower_getattr_generic(_Reference)(_read_field)
# Not an overload with inline="always": numba would then drop stores through a reference as dead code.
type_callable(by_reference)(lambda _: _reference_to)
lower_builtin(by_reference, types.BaseNamedTuple)(_put_on_stack)
