"""Reading and writing the fields of a struct."""

from typing import Any

from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr

from prs.native.compiler.values import StructType, load_value, offset_by, store_value, value_type


@infer_getattr
class FieldTypes(AttributeTemplate):
    key = StructType

    def generic_resolve(self, struct: StructType, name: str) -> Any:
        return value_type(struct.shape.fields[name][1]) if name in struct.shape.fields else None


@lower_getattr_generic(StructType)
def load_field(context: Any, builder: Any, struct: StructType, address: Any, name: str) -> Any:
    offset, shape = struct.shape.fields[name]
    return load_value(builder, shape, offset_by(builder, address, offset), f"{struct.shape}.{name}")


@lower_setattr_generic(StructType)
def store_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    struct, given = signature.args
    offset, shape = struct.shape.fields[name]
    value = context.cast(builder, arguments[1], given, value_type(shape))
    store_value(builder, shape, offset_by(builder, arguments[0], offset), value, f"{struct.shape}.{name}")
