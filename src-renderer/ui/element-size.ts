import { reactive, watch, type Ref } from 'vue';

/** The size of an element's content. It keeps its last value while the element is hidden. */
export function useElementSize(element: Readonly<Ref<Element | null>>): { width: number; height: number } {
  const size = reactive({ width: 0, height: 0 });
  watch(element, (target, _, onCleanup) => {
    if (!target) return;
    const observer = new ResizeObserver(([entry]) => {
      const { width, height } = entry!.contentRect;
      if (width > 0) Object.assign(size, { width, height });
    });
    observer.observe(target);
    onCleanup(() => observer.disconnect());
  });
  return size;
}
