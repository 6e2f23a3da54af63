# Build the image, push it to your registry, and put its name below. No test runs these manifests.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: rootservice
spec:
  selector:
    matchLabels: {app: rootservice}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  template:
    metadata:
      labels: {app: rootservice}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9090"
    spec:
      automountServiceAccountToken: false
      # Longer than Shutdown:DrainSeconds plus Shutdown:GraceSeconds, plus 2 s for OpenTelemetry.
      terminationGracePeriodSeconds: 45
      containers:
        - name: rootservice
          image: rootservice:1.0.0
          ports:
            - {name: http, containerPort: 8080}
            - {name: metrics, containerPort: 9090}
          env:
            # An annotation cannot carry a key, so /metrics needs none on a second port, which the Service leaves out.
            - {name: ASPNETCORE_HTTP_PORTS, value: "8080;9090"}
            - {name: Monitoring__OpenMetricsPort, value: "9090"}
            - {name: Shutdown__DrainSeconds, value: "10"}
            - name: ApiKeys
              valueFrom:
                secretKeyRef: {name: rootservice, key: api-keys, optional: true}
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {cpu: "2", memory: 2Gi}
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            periodSeconds: 2
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            initialDelaySeconds: 5
            timeoutSeconds: 3
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata:
  name: rootservice
spec:
  selector: {app: rootservice}
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: rootservice
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: rootservice}
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
