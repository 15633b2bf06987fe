import type { GroupOptions, GroupPartitionsAssigner } from '@platformatic/kafka';
import { LoadError } from '../../core/problems.js';

/** Which of a topic's `members` gets a partition. `dealt` counts the partitions of earlier topics. */
type Rule = (partition: number, partitions: number, members: number, dealt: number) => number;

const range: Rule = (partition, partitions, members) => {
  const share = Math.floor(partitions / members);
  const withExtra = partitions % members;
  return partition < withExtra * (share + 1)
    ? Math.floor(partition / (share + 1))
    : Math.floor((partition - withExtra) / share);
};

const roundRobin: Rule = (partition, _partitions, members, dealt) => (dealt + partition) % members;

// The client's own assigner supposes that all members read the same topics.
function assignerBy(rule: Rule): GroupPartitionsAssigner {
  return (_current, members, _topics, metadata) => {
    const all = [...members.keys()].sort().map((memberId) => ({
      memberId,
      assignments: new Map<string, { topic: string; partitions: number[] }>(),
    }));
    let dealt = 0;
    for (const [topic, { partitionsCount }] of metadata.topics) {
      const readers = all.filter(({ memberId }) => members.get(memberId)?.topics?.includes(topic));
      for (const { assignments } of readers) assignments.set(topic, { topic, partitions: [] });
      for (let partition = 0; partition < partitionsCount; partition++) {
        const reader = readers[rule(partition, partitionsCount, readers.length, dealt)];
        reader?.assignments.get(topic)?.partitions.push(partition);
      }
      dealt += partitionsCount;
    }
    return all;
  };
}

/** Under the names that Java's clients use, so that both can be in one group. */
export function assignorOf(classNames: string): GroupOptions {
  const name = /\.(Range|RoundRobin)Assignor\b/.exec(classNames)?.[1]?.toLowerCase();
  if (name === undefined)
    throw new LoadError('unsupported', 'Only RangeAssignor and RoundRobinAssignor are supported.', {
      option: 'partitionAssignor',
    });
  return {
    protocols: [{ name, version: 0 }],
    partitionAssigner: assignerBy(name === 'range' ? range : roundRobin),
  };
}
