import { parse } from 'dot-properties';
import { decodeSavedText } from '../../core/charsets.js';
import type { Resource } from '../../core/context.js';
import type { Position } from '../../core/source.js';
import { withCamelPlaceholders } from './beans.js';
import { attributeOf, childrenNamed, visitAll, type XmlElement } from './element.js';

/** Reads a file that a route file names. Undefined if it is missing, which is reported unless `optional`. */
export type ResourceReader = (
  location: string,
  at: Position,
  optional: boolean,
) => Resource | undefined;

const SOURCE_CLASSES = /\.(PropertiesComponent|\w*Property\w*(Placeholder|)Configurer)$/;

/** Camel's `propertyPlaceholder`, Spring's and Blueprint's `property-placeholder`, or a bean that is one. */
export function isPropertySource(item: XmlElement): boolean {
  if (item.name === 'propertyPlaceholder' || item.name === 'property-placeholder') return true;
  return item.name === 'bean' && SOURCE_CLASSES.test(attributeOf(item, 'class')?.value ?? '');
}

/** Adds the properties that such an element gives: its defaults, then its files in their order. */
export function addProperties(
  source: XmlElement,
  read: ResourceReader,
  properties: Map<string, string>,
): void {
  const locations: { text: string; at: Position; optional?: boolean }[] = [];
  const addLocation = (element: XmlElement, ...names: string[]): void => {
    const attribute = attributeOf(element, ...names);
    const optional = attributeOf(element, 'optional')?.value === 'true';
    const [text, at] = attribute
      ? [attribute.value, attribute.valueAt]
      : [element.text, element.textAt];
    locations.push({ text, at, optional });
  };
  const addDefault = (pair: XmlElement): void => {
    const key = attributeOf(pair, 'name', 'key')?.value;
    if (key !== undefined)
      properties.set(key, attributeOf(pair, 'value')?.value ?? pair.text.trim());
  };
  const ignoresMissing = /^ignore-?(missing-?location|resource-?not-?found)$/i;
  let allOptional = source.attributes.some(
    ({ name, value }) => ignoresMissing.test(name) && value === 'true',
  );

  addLocation(source, 'location');
  visitAll(source, (element) => {
    const property = element.name === 'property' ? attributeOf(element, 'name')?.value : undefined;
    if (element.name === 'propertiesLocation' || element.name === 'location')
      addLocation(element, 'path');
    if (element.name === 'default-properties') element.children.forEach(addDefault);
    if (element.name === 'props') childrenNamed(element, 'prop').forEach(addDefault);
    if (property === 'location' || property === 'locations')
      visitAll(element, (inner) => {
        addLocation(inner, 'value');
      });
    if (ignoresMissing.test(property ?? ''))
      allOptional ||= attributeOf(element, 'value')?.value === 'true';
  });

  for (const { text, at, optional = false } of locations) {
    for (const piece of text.split(',')) {
      const [location = '', flag] = withCamelPlaceholders(piece.trim()).split(';');
      // `blueprint:id` names a property-placeholder, which is read in any case.
      if (location === '' || location.startsWith('blueprint:')) continue;
      const isOptional = optional || allOptional || flag === 'optional=true';
      const resource = read(location.replace(/^classpath\*:/, 'classpath:'), at, isOptional);
      for (const [key, value] of Object.entries(
        parse(resource ? decodeSavedText(resource.bytes) : ''),
      ))
        if (typeof value === 'string') properties.set(key, value);
    }
  }
}
