import type { Space } from '../modules/scope.js';

const OTHER_VALUES = `nan max_float min_float epsilon_float classify_float
  sin cos tan asin acos atan atan2 sinh cosh tanh hypot log10 log1p expm1 copysign mod_float frexp ldexp modf
  float_of_string float_of_string_opt int_of_string_opt bool_of_string bool_of_string_opt at_exit
  string_of_format format_of_string ^^ __LOC__ __FILE__ __LINE__ __MODULE__ __POS__ __FUNCTION__`;

const CHANNEL_VALUES = `stdin stdout stderr flush flush_all print_bytes prerr_bytes prerr_char prerr_int prerr_float
  prerr_newline read_line read_int read_int_opt read_float read_float_opt open_in open_in_bin open_in_gen open_out
  open_out_bin open_out_gen close_in close_in_noerr close_out close_out_noerr input input_byte input_binary_int
  input_char input_line input_value really_input really_input_string output output_byte output_binary_int output_bytes
  output_char output_string output_substring output_value seek_in seek_out pos_in pos_out in_channel_length
  out_channel_length set_binary_mode_in set_binary_mode_out`;

const OTHER_TYPES = `bytes int32 int64 nativeint lazy_t in_channel out_channel open_flag format format4 format6
  floatarray fpclass extension_constructor`;

/** Rows of a space, its names, and what they are; with no description, each stands for itself. */
const GAPS: [Space, string, string?][] = [
  ['value', 'ref ! := incr decr', 'references'],
  ['type', 'ref', 'references'],
  ['field', 'contents', 'references'],
  ['type', 'array', 'arrays'],
  ['value', CHANNEL_VALUES, 'input and output channels'],
  ['value', OTHER_VALUES],
  ['type', OTHER_TYPES],
];

/** What `name` is, if OCaml's standard library has it and amor does not. Using it is unsupported, not an error. */
export function unmodelledInStdlib(space: Space, name: string): string | undefined {
  const gap = GAPS.find(([within, names]) => within === space && names.split(/\s+/).includes(name));
  return gap && (gap[2] ? `${gap[2]} (\`${name}\`)` : `\`${name}\``);
}
