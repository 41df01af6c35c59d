"""One kernel, through numba, to LLVM bitcode."""

import ast
import hashlib
import inspect
import sys
from functools import cache
from types import ModuleType
from typing import Any, get_args, get_origin

import llvmlite.binding as llvm
import numba
from numba.core import compiler
from numba.core.codegen import AOTCPUCodegen
from numba.core.registry import cpu_target

from prs.native.compiler import intrinsics, structs, vectors  # noqa: F401  (they register with numba)
from prs.native.compiler.calls import signature_of
from prs.native.compiler.values import annotated_type
from prs.native.intrinsics import require
from prs.native.kernels import Kernel
from prs.native.library import CHECKED, kernel_sources
from prs.native.memory import Struct
from prs.native.shapes import Items, Pointer, Record, Shape, shape_of


class Assertions(ast.NodeTransformer):
    """Turns `assert` into a check in the checked build, and removes it from the fast one."""

    def visit_Assert(self, node: ast.Assert) -> ast.AST:
        check = ast.Call(ast.Name("_require", ast.Load()), [node.test, ast.Constant(ast.unparse(node.test))], [])
        return ast.copy_location(ast.Expr(check) if CHECKED else ast.Pass(), node)


@cache
def _definitions(module: str) -> dict[str, ast.FunctionDef]:
    tree = ast.fix_missing_locations(Assertions().visit(ast.parse(inspect.getsource(sys.modules[module]))))
    return {node.name: node for node in tree.body if isinstance(node, ast.FunctionDef)}


def _definition(target: Kernel) -> ast.FunctionDef:
    return _definitions(target.function.__module__)[target.function.__name__]


def _globals_used(target: Kernel) -> dict[str, Any]:
    scope = target.function.__globals__
    names = {node.id for node in ast.walk(_definition(target)) if isinstance(node, ast.Name)}
    return {name: scope[name] for name in sorted(names) if name in scope}


@cache
def _describe_shape(shape: Shape) -> str:
    if isinstance(shape, Record):
        fields = [(name, _describe_shape(field)) for name, (_, field) in shape.fields.items()]
        return hashlib.sha256(repr((shape, fields)).encode()).hexdigest()
    if isinstance(shape, Items):
        return shape.name + _describe_shape(shape.item)
    return shape.name + (_describe_shape(shape.target) if isinstance(shape, Pointer) else "")


def _describe_annotation(annotation: Any) -> str:
    if get_origin(annotation) is tuple:
        return str([_describe_annotation(part) for part in get_args(annotation)])
    return "None" if annotation is None else _describe_shape(shape_of(annotation))


def _is_struct(value: Any) -> bool:
    return isinstance(value, type) and issubclass(value, Struct)


def _describe(value: Any) -> str:
    if isinstance(value, Kernel):
        return value.symbol + str([_describe_annotation(part) for part in value.function.__annotations__.values()])
    if _is_struct(value):
        return _describe_annotation(value)
    return value.__name__ if isinstance(value, ModuleType) or inspect.isfunction(value) else repr(value)


@cache
def _describe_compiler() -> str:
    own = b"".join(text for name, text in kernel_sources().items() if name.startswith("prs.native.compiler"))
    return f"{hashlib.sha256(own).hexdigest()} {numba.__version__} {llvm.get_process_triple()} {sys.version} {CHECKED}"


def fingerprint(target: Kernel) -> str:
    """A digest of all that decides a kernel's bitcode: its text, its constants, and the shapes and kernels it uses."""
    used = [(name, _describe(value)) for name, value in _globals_used(target).items()]
    parts = [_describe_compiler(), _describe(target), ast.dump(_definition(target)), used]
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


def _plain_function(target: Kernel) -> Any:
    """The kernel as numba should see it: undecorated, with other kernels and structs in forms that it knows."""
    scope = {"__name__": target.function.__module__, "_require": require}
    for name, value in _globals_used(target).items():
        if isinstance(value, Kernel):
            scope[name] = value.function
        else:
            scope[name] = annotated_type(value) if _is_struct(value) else value
    source = _definition(target)
    parameters = ast.arguments([], [ast.arg(parameter.arg) for parameter in source.args.args], None, [], [], None, [])
    plain = ast.copy_location(ast.FunctionDef("_kernel", parameters, source.body, [], None), source)  # type: ignore[call-overload,unused-ignore]
    exec(
        compile(ast.fix_missing_locations(ast.Module([plain], [])), target.function.__code__.co_filename, "exec"), scope
    )
    function: Any = scope["_kernel"]
    function.__name__ = function.__qualname__ = target.function.__name__
    return function


@cache
def _code_generator() -> Any:
    return AOTCPUCodegen("prs")


def translate(target: Kernel) -> bytes:
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = flags.no_rewrites = True
    flags.nrt = False
    flags.error_model = "numpy"
    signature = signature_of(target)
    library = _code_generator().create_library(target.symbol)
    contexts = cpu_target.typing_context, cpu_target.target_context
    function = _plain_function(target)
    compiled = compiler.compile_extra(*contexts, function, signature.args, signature.return_type, flags, {}, library)
    module = library._final_module
    for helper in set(library._linking_libraries):
        module.link_in(helper._get_module_for_linking(), preserve=True)
    for value in [*module.functions, *module.global_variables]:
        if not value.is_declaration and value.name != compiled.fndesc.mangled_name:
            value.linkage = "internal"
    return _name_as(module, compiled.fndesc.mangled_name, target.symbol)


def _name_as(module: Any, numba_name: str, symbol: str) -> bytes:
    """A recursive kernel has declared its own symbol; linking the renamed body in resolves that declaration."""
    text = str(module).splitlines()
    text = [line for line in text if not (line.startswith("declare") and f"@{symbol}(" in line)]
    return bytes(llvm.parse_assembly("\n".join(text).replace(f"@{numba_name}(", f"@{symbol}(")).as_bitcode())
