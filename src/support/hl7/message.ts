import { JavaException } from '../../core/java/exceptions.js';

export const hl7Failure = (message: string): JavaException =>
  new JavaException('ca.uhn.hl7v2.HL7Exception', message);

/** A value's place. As in HL7, repetitions count from 0 and the rest from 1. */
export interface Place {
  readonly segment: string;
  readonly occurrence?: number;
  readonly field: number;
  readonly repetition?: number;
  readonly component?: number;
  readonly subcomponent?: number;
}

/** The escape letters of the field, component, repetition, escape and subcomponent marks. */
const ESCAPES = 'FSRET';

/** An HL7 version 2 message in its pipe-delimited form. It knows no message structures. */
export class Hl7Message {
  readonly javaClassName = 'ca.uhn.hl7v2.model.GenericMessage';

  /** Each segment is its name and then its fields. `marks` is as in `|^~\&`. */
  constructor(
    private readonly segments: readonly (readonly string[])[],
    readonly marks: string,
  ) {}

  /** Segments may end with CR, LF or both, since files seldom keep HL7's bare CR. */
  static parse(written: string): Hl7Message {
    const text = written.trimStart();
    const marks = text.slice(3, 8);
    if (!text.startsWith('MSH'))
      throw hl7Failure(
        text.startsWith('<')
          ? 'HL7 in XML is not supported; the message must be pipe-delimited.'
          : 'An HL7 message starts with an MSH segment.',
      );
    if (new Set(marks).size < 5 || /[\w\s]/.test(marks))
      throw hl7Failure('MSH-1 and MSH-2 must be five different marks, such as |^~\\&.');
    // Where segments end with CR, a lone LF belongs to its field, unless a segment follows it.
    const ending = text.includes('\r') ? /\r|\n(?=[A-Z][A-Z\d]{2}\||$)/ : '\n';
    const lines = text.split(ending).map((line) => line.trimStart());
    // Spaces that an editor left must not become part of the version.
    lines[0] = lines[0]?.trimEnd() ?? '';
    const segments = lines.filter(Boolean).map((line) => line.split(marks.charAt(0)));
    return new Hl7Message(segments, marks);
  }

  /** A field as it is written; empty if absent. */
  rawField(segment: string, field: number, occurrence = 0): string {
    const fields = this.segments.filter(([name]) => name === segment)[occurrence];
    if (segment !== 'MSH') return fields?.[field] ?? '';
    return field === 1 ? this.marks.charAt(0) : (fields?.[field - 1] ?? '');
  }

  /** A value with its escapes resolved; null if it is empty or absent. */
  valueAt(place: Place): string | null {
    const { segment, field, repetition = 0, component = 1, subcomponent = 1 } = place;
    const raw = this.rawField(segment, field, place.occurrence);
    if (segment === 'MSH' && field <= 2) return raw;
    const { marks } = this;
    const repeated = raw.split(marks.charAt(2))[repetition];
    const part = repeated?.split(marks.charAt(1))[component - 1];
    const value = part?.split(marks.charAt(4))[subcomponent - 1];
    return value ? this.unescape(value) : null;
  }

  header(field: number, component = 1): string | null {
    return this.valueAt({ segment: 'MSH', field, component });
  }

  /** The first thing that makes it no valid message, if any. It quotes no patient data. */
  fault(): string | undefined {
    const misnamed = this.segments.findIndex(([name = '']) => !/^[A-Z][A-Z\d]{2}$/.test(name));
    if (misnamed >= 0) return `Segment ${misnamed + 1} does not start with a three-letter name.`;
    if (this.header(9) === null) return 'MSH-9, the message type, is empty.';
    if (!/^2\.\d(\.\d)?$/.test(this.header(12) ?? '')) return 'MSH-12 is not a version 2.x.';
    return undefined;
  }

  /** Text as a value, which can then add no field or segment. */
  escape(text: string): string {
    const mark = this.marks.charAt(3);
    return text.replace(/[^\w ]/g, (character) => {
      const code = character.charCodeAt(0);
      if (code < 0x20) return `${mark}X${code.toString(16).padStart(2, '0').toUpperCase()}${mark}`;
      const letter = ESCAPES[this.marks.indexOf(character)];
      return letter ? mark + letter + mark : character;
    });
  }

  encode(): string {
    const line = (fields: readonly string[]): string => {
      let count = fields.length;
      while (fields[count - 1] === '') count--;
      return `${fields.slice(0, count).join(this.marks.charAt(0))}\r`;
    };
    return this.segments.map(line).join('');
  }

  getVersion(): string | null {
    return this.header(12);
  }

  /** HAPI's name for a positive acknowledgement. */
  generateACK(): Hl7Message {
    return this.acknowledge('AA');
  }

  /** The reply, with sender and receiver swapped. `text` goes to MSA-3, and `error` to an ERR segment. */
  acknowledge(code: string, { text = '', error, controlId }: Details = {}): Hl7Message {
    const msh = (field: number): string => this.rawField('MSH', field);
    const [component, subcomponent] = [this.marks.charAt(1), this.marks.charAt(4)];
    const version = this.getVersion() ?? '';
    const type = ['ACK', msh(9).split(component)[1] ?? '', ...(version >= '2.4' ? ['ACK'] : [])];
    const now = `${new Date().toISOString().replace(/[-:TZ]/g, '')}+0000`;
    const segments = [
      [
        ...['MSH', msh(2), msh(5), msh(6), msh(3), msh(4), now, '', type.join(component)],
        ...[controlId ?? `${++lastControlId}`, msh(11), msh(12), '', '', '', '', '', msh(18)],
      ],
      ['MSA', code, msh(10), this.escape(text)],
    ];
    if (error === undefined) return new Hl7Message(segments, this.marks);
    const cause = ['207', 'Application internal error', 'HL70357'];
    const err =
      version >= '2.5'
        ? ['', '', [...cause, '', '', '', '', '', this.escape(error)].join(component), 'E']
        : [component.repeat(3) + [...cause, '', this.escape(error)].join(subcomponent)];
    return new Hl7Message([...segments, ['ERR', ...err]], this.marks);
  }

  toString(): string {
    return this.encode();
  }

  private unescape(value: string): string {
    const mark = this.marks.charAt(3);
    const pieces = value.split(mark);
    const resolved = pieces.map((piece, index) => {
      if (index % 2 === 0) return piece;
      if (index === pieces.length - 1) return mark + piece;
      if (/^X(?:00)?[01][\da-f]$/i.test(piece))
        return String.fromCharCode(parseInt(piece.slice(1), 16));
      // Formatting such as \.br\ is for whoever shows the text.
      return (piece.length === 1 && this.marks[ESCAPES.indexOf(piece)]) || mark + piece + mark;
    });
    return resolved.join('');
  }
}

interface Details {
  readonly text?: string | undefined;
  readonly error?: string | undefined;
  readonly controlId?: string | undefined;
}

let lastControlId = Date.now();
