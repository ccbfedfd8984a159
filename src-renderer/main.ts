import { createApp } from 'vue';
import AppWindow from './shell/AppWindow.vue';
import { connect } from './state/engine.ts';
import './theme/base.css';

connect();
createApp(AppWindow).mount('#app');
