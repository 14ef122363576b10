// What is well known of the standard library.
import type { Semantics } from "../../../model/flow.js";
import { libraryOf } from "../../../syntax/flow/build.js";
import { words } from "./context.js";

export const semantics: Semantics = {
  strictBooleans: true,
  missingEntry: "throws",
  mutators:
    /^(push|pop|insert|remove|clear|truncate|retain|drain|extend|append|sort|reverse|dedup|swap|set|make|replace_range|get_or_insert)(_|$)/,
  library: libraryOf({
    value: `cformat! anyhow! Duration.from_secs Duration.from_millis Path.new cmp.min cmp.max
      .trim .trim_left .trim_right .trim_start .trim_end .trim_matches .trim_start_matches .trim_end_matches .starts_with .ends_with .strip_prefix
      .strip_suffix .split_once .rsplit_once .to_lowercase .to_uppercase .to_ascii_lowercase .to_ascii_uppercase .repeat
      .eq_ignore_ascii_case .is_whitespace .is_alphabetic .is_alphanumeric .is_uppercase .is_lowercase .is_ascii
      .is_ascii_digit .is_ascii_alphabetic .is_ascii_alphanumeric .is_ascii_whitespace .len_utf8 .abs .pow
      .saturating_add .saturating_sub .saturating_mul .checked_add .checked_sub .checked_mul .wrapping_add .wrapping_sub
      .display .to_string_lossy .to_str .file_name .file_stem .is_absolute .is_relative .as_secs .as_millis`,
    reads: `String.from_utf8_lossy str.from_utf8 .as_bytes .get .first .last .parent .kind .success .cmp .partial_cmp`,
    fresh: `copy Vec.with_capacity PathBuf.new BTreeMap.new BTreeSet.new VecDeque.new
      .iter .keys .values .chars .bytes .lines .char_indices .split .splitn .split_whitespace`,
    has: ".contains .contains_key",
    length: ".len",
    output: "print! println! eprint! eprintln! trace! debug! info! warn! error!",
  }),
};

/** They give the same value in another form: owned, borrowed, or as the type that is wanted. */
export const CONVERSIONS = words(`as_ref as_str as_slice as_path as_deref as_os_str into into_owned into_boxed_str
  clone cloned copied to_owned to_string to_vec to_path_buf`);

export const WRAPPERS = words(
  "String.from PathBuf.from Box.new Arc.new Rc.new Arc.clone Rc.clone String.as_str Into.into ToString.to_string",
);

/** What they give depends on the type that is wanted of them. */
export const BY_RESULT_TYPE = words("parse collect sum product try_into from_str from_slice from_value from_reader");

/** Methods that give an iterator, and those that only an iterator has. */
export const ITERATING =
  words(`iter iter_mut into_iter par_iter into_par_iter keys values values_mut into_keys into_values
  chars bytes lines char_indices split rsplit splitn split_whitespace drain windows chunks components ancestors enumerate
  rev chain skip skip_while take_while step_by peekable filter_map flat_map map_while collect any all find find_map fold
  for_each position sum count next max_by_key min_by_key`);

const READING =
  words(`is_empty is_some is_none is_ok is_err is_some_and is_none_or is_ok_and unwrap unwrap_or expect map
  map_or and_then or or_else unwrap_or_else unwrap_or_default ok_or ok_or_else into_iter min max join`);

export const mayChange = (method: string): boolean =>
  !CONVERSIONS.has(method) && !READING.has(method) && !semantics.library.has(`.${method}`);
