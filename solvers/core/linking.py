"""Numba's compiler, arranged so that each kernel is optimised once, together with its parts.

Left alone, Numba optimises every part and makes machine code of it, and does both again in each
caller up the chain. This leans on Numba's internals, so `pyproject.toml` holds its version.
"""

from functools import cache
from typing import Any

from llvmlite import binding
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.types import Dispatcher


class _KernelLibrary(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == binding.Linkage.linkonce_odr:
                function.linkage = binding.Linkage.internal  # A part, which this kernel now owns.
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class _PartLibrary(_KernelLibrary):
    """It stays as LLVM's intermediate code, for kernels to link in."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    @property
    def codegen(self) -> "_PartLibrary":
        return self

    def set_env(self, name: str, environment: object) -> None:
        """Numba would write an address into the machine code, of which there is none."""


class _RememberedTyping:
    """Numba works out afresh what `int64 + int64` gives, wherever it meets that."""

    def __init__(self, context: Any) -> None:
        self._context, self._known = context, dict[object, Any]()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    def resolve_function_type(self, function: Any, types: Any, named: Any) -> Any:
        if named or isinstance(function, Dispatcher):
            return self._context.resolve_function_type(function, types, named)
        if (call := (function, *types)) not in self._known:
            self._known[call] = self._context.resolve_function_type(function, types, named)
        return self._known[call]


_typing_for = cache(_RememberedTyping)


class KernelCompiler(Compiler):  # type: ignore[misc]
    library = _KernelLibrary

    def define_pipelines(self) -> Any:
        state = self.state
        state.typingctx = _typing_for(state.typingctx)
        state.library = self.library(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        return super().define_pipelines()


class PartCompiler(KernelCompiler):
    library = _PartLibrary
