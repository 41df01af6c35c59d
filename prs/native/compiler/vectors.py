"""The methods of vectors. `prs.native.memory.Vector` says what each one does."""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate
from numba.extending import infer_getattr, lower_builtin

from prs.native import allocation
from prs.native.compiler.calls import call_kernel
from prs.native.compiler.failures import require
from prs.native.compiler.spans import Items
from prs.native.compiler.values import I64, ItemsType, value_type
from prs.native.kernels import Kernel

ITEM = object()  # stands for the item type in a method's signature
METHODS: dict[str, Any] = {}


def method(returned: Any, *parameters: Any) -> Callable[[Callable[..., Any]], None]:
    def register(write_code: Callable[..., Any]) -> None:
        class Template(AbstractTemplate):
            key = f"items.{write_code.__name__}"

            def generic(self, arguments: Any, keywords: Any) -> Any:
                item = value_type(self.this.shape.item)
                result, *wanted = (item if kind is ITEM else kind for kind in (returned, *parameters))
                return result(*wanted).replace(recvr=self.this)

        @lower_builtin(Template.key, ItemsType, types.VarArg(types.Any))
        def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            result = write_code(context, Items(builder, signature.args[0], arguments[0]), *arguments[1:])
            return context.get_dummy_value() if result is None else result

        METHODS[write_code.__name__] = Template

    return register


@infer_getattr
class MethodTypes(AttributeTemplate):
    key = ItemsType

    def generic_resolve(self, items: ItemsType, name: str) -> Any:
        if name in METHODS and (items.shape.growable or name == "last"):
            return types.BoundFunction(METHODS[name], items)
        return None


def _call(context: Any, items: Items, target: Any, *arguments: Any) -> None:
    assert isinstance(target, Kernel)
    call_kernel(context, items.builder, target, arguments)


def _header_address(items: Items) -> Any:
    return items.builder.ptrtoint(items.value, I64)


def _add_slot(context: Any, items: Items) -> Any:
    builder = items.builder
    index = items.size()
    size = builder.add(index, I64(1))
    if items.has_width:
        _call(context, items, allocation.resize_pairs, _header_address(items), size)
        return index
    with builder.if_then(builder.icmp_signed("==", index, items.capacity()), likely=False):
        reserve = allocation.reserve_short if items.is_short else allocation.reserve
        _call(context, items, reserve, items.value, I64(items.item.size), size)
    items.set_size(size)
    return index


@method(ITEM)
def last(context: Any, items: Items) -> Any:
    return items.load(items.builder.sub(items.size(), I64(1)))


@method(types.none, ITEM)
def push(context: Any, items: Items, value: Any) -> None:
    items.store(_add_slot(context, items), value)


@method(ITEM)
def push_new(context: Any, items: Items) -> Any:
    return items.load(_add_slot(context, items))


@method(ITEM)
def pop(context: Any, items: Items) -> Any:
    index = items.builder.sub(items.size(), I64(1))
    value = items.load(index)
    items.set_size(index)
    return value


@method(types.none, types.int64)
def truncate(context: Any, items: Items, size: Any) -> None:
    require(items.builder, items.builder.icmp_unsigned("<=", size, items.size()), "truncation past the end")
    items.set_size(size)


@method(types.none)
def clear(context: Any, items: Items) -> None:
    items.set_size(I64(0))


@method(types.none, types.int64)
def resize(context: Any, items: Items, size: Any) -> None:
    assert not items.is_short
    if items.has_width:
        _call(context, items, allocation.resize_pairs, _header_address(items), size)
    else:
        _call(context, items, allocation.resize_vector, _header_address(items), I64(items.item.size), size)


@method(types.none, types.int64)
def fit(context: Any, items: Items, number: Any) -> None:
    assert items.has_width
    _call(context, items, allocation.widen_pairs, _header_address(items), number)


@method(types.none)
def release(context: Any, items: Items) -> None:
    target = allocation.release_short_vectors if items.is_short else allocation.release_vectors
    _call(context, items, target, _header_address(items), I64(1), I64(0))
