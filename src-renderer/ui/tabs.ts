import type { Component } from 'vue';

export interface Tab {
  id: string;
  label: string;
  view: Component;
  props?: Record<string, unknown>;
  /** Drawn after the label, such as a count. */
  badge?: Component;
}
