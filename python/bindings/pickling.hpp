// Exact copies of the library's values as bytes, for pickle.
#pragma once

#include <new>

#include "bindings.hpp"

namespace flowtime::python {

/// For Jobs, Result, Comparison and Problem.
template <class Value>
nb::bytes to_bytes(const Value& value);

/// Throws InputError for bytes that are cut short, or in a format that this version does not know.
template <class Value>
Value from_bytes(const nb::bytes& bytes);

template <class Value>
nb::class_<Value> picklable_class(nb::module_& module, const char* name) {
  return nb::class_<Value>(module, name)
      .def("__getstate__", to_bytes<Value>)
      .def("__setstate__",
           [](Value& value, const nb::bytes& bytes) { new (&value) Value(from_bytes<Value>(bytes)); });
}

}  // namespace flowtime::python
