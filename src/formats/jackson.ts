/* What the json and jacksonXml formats share of Jackson's vocabulary. */
import { isMap, mapSize } from '../core/java/maps.js';

/** Features that only steer binding to classes, and so change nothing for maps and lists. */
export const CLASS_BINDING_FEATURE =
  /^(FAIL_ON_(UNKNOWN_PROPERTIES|EMPTY_BEANS|IGNORED_PROPERTIES|NULL_FOR_PRIMITIVES)|ACCEPT_CASE_INSENSITIVE_\w+|SORT_PROPERTIES_ALPHABETICALLY)$/;

/** A class of Java itself or of a JSON library, not one of the user's. */
export const LIBRARY_CLASS =
  /^(\w+(\[])?$|java\.|jakarta\.json\.|(com\.fasterxml|tools)\.jackson\.|com\.(google\.gson|alibaba)\.|org\.apache\.camel\.util\.json\.)/;

export const isNull = (value: unknown): boolean => value === null || value === undefined;

export const isEmpty = (value: unknown): boolean =>
  isNull(value) ||
  value === '' ||
  (Array.isArray(value) ? value.length === 0 : isMap(value) && mapSize(value) === 0);
